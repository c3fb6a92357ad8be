name: Unsaved settings
spec: LC29H/LC79H Protocol 1.3, 2.3.2, 2.4.44
order: any
variants: [lc29h-*, lc79h-al]
tags: [persistence]
include: [_steps.yaml, ../_backup.yaml]
needs: [sky]
risk: [nvm]
# That an unsaved change is lost only follows from note 1 of 2.4.44.
level: should
setup:
  - use: output-at-one-hertz-by-reboot
  - use: save # the probe needs RMC after its power cycle
  - use: skip-with-backup-supply
  - wait: 2s
sequences:
  save:
    - send: PAIR513
    - send: PQTMSAVEPAR
  # `step` is 0 for the values that are saved, and 1 for those that are not.
  common:
    parameters: [step]
    steps:
      - send: PAIR062,0,{1 - step}
      - send: PAIR062,1,{1 - step}
      - send: PAIR062,2,{1 - step}
      - send: PAIR062,3,{1 - step}
      - send: PAIR062,4,{1 - step}
      - send: PAIR062,5,{1 - step}
      - send: PAIR074,{1 - step}
      - send: PAIR080,{5 * step}
      - send: PAIR086,{2 * step}
      - send: PAIR391,{step}
      - send: PAIR432,{step - 1}
      - send: PAIR434,{step}
      - send: PAIR436,{step}
      - send: PQTMCFGMSGRATE,W,PQTMEPE,{step},2
      - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,{step},1
      - send: PQTMCFGMSGRATE,W,PQTMPVT,{step},1
      - send: PQTMCFGMSGRATE,W,PQTMPL,{step},1
      - send: PQTMCFGMSGRATE,W,PQTMDOP,{step},1
      - send: PQTMCFGMSGRATE,W,PQTMVEL,{step},1
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,10,20,{30 + step}
      - send: PQTMCFGGEOFENCE,W,1,1,0,0,10,20,{30 + step}
      - send: PQTMCFGGEOFENCE,W,2,1,0,0,10,20,{30 + step}
      - send: PQTMCFGGEOFENCE,W,3,1,0,0,10,20,{30 + step}
      - send: PQTMCFGODO,W,1,{5 + step}
  standard:
    parameters: [step]
    steps:
      - send: PAIR058,{10 + step}
      - send: PAIR070,{3 + step}
      - send: PAIR072,{6 + step}
      - send: PAIR100,{1 + step},0
      - send: PAIR400,{2 - 2 * step}
      - send: PAIR062,6,{2 + step}
      - send: PAIR062,7,{2 + step}
      - send: PAIR062,8,{2 + step}
      - send: PQTMCFGPPS,W,1,1,{250 + step},2,0,0
      - send: PQTMCFGSBAS,W,{14 + step}
      - { use: select-bands, with: { dual_band: "{1 - step}" } }
      - send: PAIR066,1,1,1,1,{1 - step},0
      - wait: 2s
  sbas:
    parameters: [step]
    steps:
      - send: PAIR080,0
      - send: PAIR410,{1 - step}
  precise:
    parameters: [step]
    steps:
      - send: PQTMCFGNMEADP,W,3,{6 + step},2,2,3,2
      - send: PQTMCFGCNST,W,1,{1 - step},1,1,0,0
      - wait: 2s
  base:
    parameters: [step]
    steps:
      - send: PQTMCFGRCVRMODE,W,{1 + step}
      - send: PQTMCFGSVIN,W,1,{600 + step},15,0,0,0
      - send: PQTMCFGMSGRATE,W,PQTMSVINSTATUS,{step},1
cases:
  - name: The common settings return to their saved values
    setup:
      - { use: common, with: { step: 0 } }
      - use: save
      - { use: common, with: { step: 1 } }
    steps:
      - use: reboot
      - { send: "PAIR063,0", expect: "PAIR063,0,1" }
      - { send: "PAIR063,1", expect: "PAIR063,1,1" }
      - { send: "PAIR063,2", expect: "PAIR063,2,1" }
      - { send: "PAIR063,3", expect: "PAIR063,3,1" }
      - { send: "PAIR063,4", expect: "PAIR063,4,1" }
      - { send: "PAIR063,5", expect: "PAIR063,5,1" }
      - { send: "PAIR075", expect: "PAIR075,1" }
      - { send: "PAIR081", expect: "PAIR081,0" }
      - { send: "PAIR087", expect: "PAIR087,0" }
      - { send: "PQTMCFGMSGRATE,R,PQTMEPE,2", expect: "PQTMCFGMSGRATE,OK,PQTMEPE,0,2" }
      - { send: "PQTMCFGMSGRATE,R,PQTMGEOFENCESTATUS,1", expect: "PQTMCFGMSGRATE,OK,PQTMGEOFENCESTATUS,0,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMPVT,1", expect: "PQTMCFGMSGRATE,OK,PQTMPVT,0,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMPL,1", expect: "PQTMCFGMSGRATE,OK,PQTMPL,0,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMDOP,1", expect: "PQTMCFGMSGRATE,OK,PQTMDOP,0,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMVEL,1", expect: "PQTMCFGMSGRATE,OK,PQTMVEL,0,1" }
      - { send: "PQTMCFGGEOFENCE,R,0", expect: "PQTMCFGGEOFENCE,OK,0,1,0,0,10,20,30" }
      - { send: "PQTMCFGGEOFENCE,R,1", expect: "PQTMCFGGEOFENCE,OK,1,1,0,0,10,20,30" }
      - { send: "PQTMCFGGEOFENCE,R,2", expect: "PQTMCFGGEOFENCE,OK,2,1,0,0,10,20,30" }
      - { send: "PQTMCFGGEOFENCE,R,3", expect: "PQTMCFGGEOFENCE,OK,3,1,0,0,10,20,30" }
      - { send: "PQTMCFGODO,R", expect: "PQTMCFGODO,OK,1,5" }
      - use: gga-fix
      - observe: 3s
        expect:
          - { message: PAIRSPF, count: 0 }
          - { message: RTCM1074, count: 0 }
          - { message: RTCM1005, count: 0 }
          - { message: RTCM1019, count: 0 }

  - name: The fix interval returns to its saved value
    setup: [{ use: set-interval, with: { milliseconds: 500 } }]
    steps:
      - use: reboot
      - { send: "PAIR051", expect: "PAIR051,1000" }

  - name: The rate of PQTMODO returns to its saved value
    setup: [{ send: "PQTMCFGMSGRATE,W,PQTMODO,0,1" }, { use: save }, { send: "PQTMCFGMSGRATE,W,PQTMODO,1,1" }]
    steps:
      - use: reboot
      - { send: "PQTMCFGMSGRATE,R,PQTMODO,1", expect: "PQTMCFGMSGRATE,OK,PQTMODO,0,1" }

  - name: The thresholds, modes and bands return to their saved values
    variants: standard-precision
    setup:
      - { use: standard, with: { step: 0 } }
      - use: save
      - { use: standard, with: { step: 1 } }
    steps:
      - use: reboot
      - { send: "PAIR059", expect: "PAIR059,10" }
      - { send: "PAIR071", expect: "PAIR071,0.3" }
      - { send: "PAIR073", expect: "PAIR073,6" }
      - { send: "PAIR101", expect: "PAIR101,1,0" }
      - { send: "PAIR401", expect: "PAIR401,2" }
      - { send: "PAIR063,6", expect: "PAIR063,6,2" }
      - { send: "PAIR063,7", expect: "PAIR063,7,2" }
      - { send: "PAIR063,8", expect: "PAIR063,8,2" }
      - { send: "PQTMCFGPPS,R,1", expect: "PQTMCFGPPS,OK,1,1,250,2,0,0" }
      - { send: "PQTMCFGSBAS,R", expect: "PQTMCFGSBAS,OK,14" }
      - { send: "PAIR105", expect: "PAIR105,1" }
      - { send: "PAIR067", expect: "PAIR067,1,1,1,1,1..255,0" }

  - name: The SBAS search returns to its saved value
    variants: with-sbas
    setup:
      - { use: sbas, with: { step: 0 } }
      - use: save
      - { use: sbas, with: { step: 1 } }
    steps:
      - use: reboot
      - { send: "PAIR411", expect: "PAIR411,1" }

  - name: The decimal places and constellations return to their saved values
    variants: high-precision
    setup:
      - { use: precise, with: { step: 0 } }
      - use: save
      - { use: precise, with: { step: 1 } }
    steps:
      - use: reboot
      - { send: "PQTMCFGNMEADP,R", expect: "PQTMCFGNMEADP,OK,3,6,2,2,3,2" }
      - { send: "PQTMCFGCNST,R", expect: "PQTMCFGCNST,OK,1,1,1,1,0,0" }

  - name: The base station settings return to their saved values
    variants: base-stations
    setup:
      - { use: base, with: { step: 0 } }
      - use: save
      - { use: base, with: { step: 1 } }
    steps:
      - use: reboot
      - { send: "PQTMCFGRCVRMODE,R", expect: "PQTMCFGRCVRMODE,OK,1" }
      - { send: "PQTMCFGSVIN,R", expect: "PQTMCFGSVIN,OK,1,600,15,0,0,0" }
      - { send: "PQTMCFGMSGRATE,R,PQTMSVINSTATUS,1", expect: "PQTMCFGMSGRATE,OK,PQTMSVINSTATUS,0,1" }
