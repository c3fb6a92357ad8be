# Example waivers for firmware that was reported to depart from its specification. The reasons are
# examples: write your own. Each entry was tried against the simulator (--firmware NAME), not a module.
#
# LC29HBANR01A02S_CSA4 needs no waiver. LC29HDANR11A04S_RSA keeps failures that these leave standing: it also sends
# the ZDA and GST that it should lack.
version: 1
waivers:
  # LC29H (AA) and (DA): satpulse bench notes.
  - &a03s
    variant: lc29h-aa
    firmware: LC29HAANR11A03S
    case: PAIR066 searches GPS+QZSS on L1
    got: PAIR001,066,2
    reason: The product keeps the default constellations.
    owner: Firmware lead
    expires: 2027-12-31
  - <<: *a03s
    case: PAIR066 searches GPS+GLONASS+QZSS on L1

  - &a05s
    variant: lc29h-aa
    firmware: LC29HAANR11A05S
    case: PQTMCFGFIXRATE,* is not accepted by a standard-precision variant
    got: PQTMCFGFIXRATE,OK*
    reason: The firmware adds a command that the product never sends.
    owner: Firmware lead
    expires: 2027-12-31
  - <<: *a05s
    case: PQTMCFGSVIN,* is not accepted by a variant that cannot be a base
    got: PQTMCFGSVIN,OK*

  - &da03s
    variant: lc29h-da
    firmware: LC29HDANR11A03S_RSA
    case: PAIR058 is rejected as unsupported
    got: PAIR001,058,0
    reason: The firmware accepts a command that is listed as unsupported. The product never sends it.
    owner: Firmware lead
    expires: 2027-12-31
  - { <<: *da03s, case: "PAIR059 is rejected*", got: "PAIR001,059,0" }
  - { <<: *da03s, case: "PAIR067 is rejected*", got: "PAIR001,067,0" }
  - { <<: *da03s, case: "PAIR070,0 is rejected*", got: "PAIR001,070,0" }
  - { <<: *da03s, case: "PAIR071 is rejected*", got: "PAIR001,071,0" }
  - { <<: *da03s, case: "PAIR072,5 is rejected*", got: "PAIR001,072,0" }
  - { <<: *da03s, case: "PAIR073 is rejected*", got: "PAIR001,073,0" }
  - { <<: *da03s, case: "PAIR100,1,0 is rejected*", got: "PAIR001,100,0" }
  - { <<: *da03s, case: "PAIR101 is rejected*", got: "PAIR001,101,0" }
  - { <<: *da03s, case: "PAIR105 is rejected*", got: "PAIR001,105,0" }
  - { <<: *da03s, case: "PAIR400,2 is rejected*", got: "PAIR001,400,0" }
  - { <<: *da03s, case: "PAIR401 is rejected*", got: "PAIR001,401,0" }
  - <<: *da03s
    case: PAIR062 and PAIR063 refuse the types of ZDA, GRS and GST [type=6]
    got: PAIR001,062,2
    reason: ZDA is refused with result 2 instead of 4. The driver treats both as a refusal.
  - <<: *da03s
    case: PAIR063 type -1 is refused or answered type by type
    got: PAIR063,0,1,1,1,2,1,3,1,4,1,5,1
    reason: All rates come in one sentence. The driver asks for one type at a time.
  - <<: *da03s
    case: PAIR100 is not acknowledged unless the output follows
    got: RMC with field_count 13
    reason: The output stays NMEA 4.10 after PAIR100, and that is the version the driver reads.

  - &da04s
    variant: lc29h-da
    firmware: LC29HDANR11A04S_RSA
    case: PQTMCFGMSGRATE refuses the unsupported ZDA
    got: PQTMCFGMSGRATE,OK
    reason: The firmware adds ZDA and GST. The product leaves both off.
    owner: Firmware lead
    expires: 2027-12-31
  - <<: *da04s
    case: PQTMCFGMSGRATE refuses the unsupported GST
  - <<: *da04s
    case: PAIR062 and PAIR063 refuse the types of ZDA, GRS and GST*
    got: PAIR001,062,0

  # LC29H (EA): Adafruit_LC29H hardware tests.
  - &ea03s
    variant: lc29h-ea
    firmware: LC29HEANR11A03S_RSA
    case: "*"
    expected: PAIR433,*
    got: no reply
    reason: The RTCM settings cannot be read back. The product is a rover and sends no RTCM.
    owner: Firmware lead
    expires: 2027-12-31
  - { <<: *ea03s, expected: "PAIR435,*" }
  - { <<: *ea03s, expected: "PAIR437,*" }
  - <<: *ea03s
    case: PAIR007 restores the fix interval of 1000 ms
    expected: PAIR051,1000
    got: PAIR051,100
    reason: The module starts at 10 Hz. The driver sets the rate at every start.
  - <<: *ea03s
    case: PAIR050 drops GLL and VTG above 1 Hz
    expected: no GLL
    got: GLL
    reason: GLL and VTG follow the fix rate. The line is fast enough for them.

  # RYS3520: owners' reports.
  - &rys
    variant: rys3520
    firmware: REYAX_RYS3520_V2.6.0_20230323
    case: "*"
    expected: RTCM*
    got: none
    reason: RTCM needs an undocumented command. The product uses NMEA only.
    owner: Firmware lead
    expires: 2027-12-31
  - <<: *rys
    case: PAIR382,0 leaves a running module listening
    expected: PAIR073,*
    got: no reply
    reason: Commands are lost until sleep is locked out. The driver sends PAIR382,1 until it is acked.
