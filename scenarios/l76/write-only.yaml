name: Settings with no query and no sign in the output
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.14, 3.2.17, 3.2.18, 3.2.19, 3.2.20
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
cases:
  - name: PMTK{id} accepts the extension {values}
    spec: 3.2.14
    each: { id: [223], values: ["1,30,180000,60000", "1,25,40000,0", "4,30,180000,3600000"] }
    steps: &accepts
      - send: PMTK{id},{values}
        expect: PMTK001,{id},3,...
  - name: PMTK{id} refuses the extension {bad}
    level: should
    spec: 3.2.14
    each:
      id: [223]
      bad: ["0,30,180000,60000", "5,30,180000,60000", "1,24,180000,60000", "1,31,180000,60000",
            "1,30,39999,60000", "1,30,180001,60000", "1,30,180000,-1", "1,30,180000,3600001"]
    steps: &refuses
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }

  - { name: "PMTK{id} accepts {values}", spec: "3.2.17, 3.2.18, 3.2.20", each: { id: [255, 256, 286], values: [0, 1] }, steps: *accepts }
  - { name: "PMTK{id} refuses {bad}", level: should, spec: "3.2.17, 3.2.18, 3.2.20", each: { id: [255, 256, 286], bad: [-1, 2] }, steps: *refuses }

  - name: PMTK{id} accepts the pulse {values}
    spec: 3.2.19
    each: { id: [285], values: ["4,100", "0,100", "1,2", "2,998", "3,500"] }
    steps: *accepts
  - name: PMTK{id} refuses the pulse {bad}
    level: should
    spec: 3.2.19
    each: { id: [285], bad: ["-1,100", "5,100", "4,1", "4,999"] }
    steps: *refuses
