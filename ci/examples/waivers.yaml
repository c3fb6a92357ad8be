# Example waivers for firmware that was reported to depart from its specification. The reasons are
# examples: write your own. Each entry was tried against the simulator (--firmware NAME), not a module.
#
# They accept only some of the failures; tests/cli/departures lists them all.
version: 1
waivers:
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

  - variant: lc29h-aa
    firmware: LC29HAANR11A05S
    case: PQTMCFGFIXRATE,* is not accepted by a standard-precision variant
    got: PQTMCFGFIXRATE,OK*
    reason: The firmware adds a command that the product never sends.
    owner: Firmware lead
    expires: 2027-12-31

  - &da
    variant: lc29h-da
    firmware: LC29HDANR11A0*S_RSA
    case: PAIR* is rejected *
    got: PAIR001,*,0
    reason: The firmware accepts commands that are listed as unsupported. The product never sends them.
    owner: Firmware lead
    expires: 2027-12-31
  - <<: *da
    case: PAIR050 *
    got: PAIR001,050,4
    reason: PAIR050 takes only 1000 ms, which is the product's rate.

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
