# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: First checks
cases:
  - name: sends a position every second
    needs: [sky]
    steps:
      - observe: 5s
        expect: { message: GGA, rate: 1, fields: { quality: { min: 1 }, satellites: { min: 4 } } }

  - name: PAIR062 switches GLL off and on
    variants: [lc29h-*, lc79h-al, l89-*, rys3520]
    steps:
      - send: PAIR062,1,0
        expect: PAIR001,062,0
      - wait: 2s
      - observe: 3s
        expect: { message: GLL, count: 0 }
      - send: PAIR062,1,1
      - wait_for: GLL
        within: 3s
