name: EASY
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.41
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
setup:
  - use: positions-only
cases:
  - name: PMTK869 stores off and on
    steps:
      - { send: "PMTK869,1,0", expect: "PMTK001,869,3,..." }
      - { send: "PMTK869,0", expect: "PMTK869,2,0,0" }
      - { send: "PMTK869,1,1", expect: "PMTK001,869,3,..." }
      - { send: "PMTK869,0", expect: "PMTK869,2,1,0..3" }

  - name: PMTK869 refuses {bad} and keeps {kept}
    level: should
    each: [{ bad: "1,2", kept: 0 }, { bad: "1,-1", kept: 1 }, { bad: "3,0", kept: 1 }, { bad: "-1,0", kept: 1 }]
    setup:
      - send: PMTK869,1,{kept}
    steps:
      - { use: refused, with: { id: 869, bad: "{bad}" } }
      - { send: "PMTK869,0", expect: "PMTK869,2,{kept},0..3" }
