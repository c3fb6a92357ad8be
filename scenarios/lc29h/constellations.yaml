name: Constellation configuration
spec: LC29H/LC79H Protocol 1.3, 2.3.21
order: any
variants: [lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea, lc79h-al]
tags: [pqtm, constellations]
include: [_steps.yaml]
cases:
  - name: PQTMCFGCNST stores {flags}
    each:
      flags: ["1,1,1,1,0,0", "1,1,1,0,0,0", "1,1,0,1,0,0", "1,0,1,1,0,0", "1,1,0,0,0,0", "1,0,1,0,0,0", "1,0,0,1,0,0", "0,0,0,1,0,0", "1,0,0,0,0,0"]
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGCNST, query: R, before: "1,1,1,1,1,0", value: "{flags}" } }

  - name: PQTMCFGCNST refuses {flags}
    each:
      flags: ["2,1,1,1,0,0", "1,2,1,1,0,0", "1,1,2,1,0,0", "1,1,1,2,0,0", "1,1,1,1,2,0",
        "-1,1,1,1,0,0", "1,-1,1,1,0,0", "1,1,-1,1,0,0", "1,1,1,-1,0,0", "1,1,1,1,-1,0", "1,1,1,1"]
    steps: &refuses
      - { use: pqtm-refuses, with: { command: PQTMCFGCNST, query: R, kept: "1,1,1,1,1,0", value: "{flags}" } }

  # Note 2 lists the supported sets, and not what another one draws.
  - name: PQTMCFGCNST refuses {flags}
    level: should
    each: { flags: ["0,0,0,0,0,0", "0,1,0,0,0,0", "0,0,1,0,0,0", "0,1,1,1,0,0"] }
    steps: *refuses

  # The specification does not say when the change applies, so it is judged after a save and a restart.
  - name: PQTMCFGCNST tracks only {systems}
    needs: [sky]
    risk: [nvm]
    each:
      - { systems: BDS, gps: 0, glonass: 0, galileo: 0, bds: 1, qzss: 0 }
      - { systems: GPS+GLONASS, gps: 1, glonass: 1, galileo: 0, bds: 0, qzss: 0 }
      - { systems: GPS+Galileo+BDS, gps: 1, glonass: 0, galileo: 1, bds: 1, qzss: 0 }
    setup:
      - use: default-output
      - use: enable-all-constellations
      - { if: "{changed}", is: 1, steps: [{ use: save-pqtm-and-reboot }, { use: default-output }, { use: gga-fix }] }
      - use: survey-sky
    steps:
      - send: PQTMCFGCNST,W,{gps},{glonass},{galileo},{bds},{qzss},0
      - use: save-pqtm-and-reboot
      - { send: "PQTMCFGCNST,R", expect: "PQTMCFGCNST,OK,{gps},{glonass},{galileo},{bds},{qzss},0" }
      - use: default-output
      - { use: tracks-only-enabled, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
      - { use: enabled-were-in-view, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
      - if: "{(1 - gps) * gps_in_view + (1 - glonass) * glonass_in_view + (1 - galileo) * galileo_in_view + (1 - bds) * bds_in_view}"
        is: 0
        steps: [{ skip: none of the constellations that were switched off is in view }]
