# A rig with one slot of each kind. `gnss-hil probe --write rig.yaml` starts one for your bench.
version: 1
name: Roof rig
reference: { latitude: 31.8218, longitude: 117.1153, height: 55.0 }
timeouts: { lock: 10m }

slots:
  - name: left
    device: /dev/serial/by-path/pci-0000:00:14.0-usb-0:1.2:1.0-port0
    variant: lc29h-ba
    baud: 115200
    provides: [sky]
    power:
      on: [uhubctl, -l, "1-1", -p, "2", -a, "on"]
      off: [uhubctl, -l, "1-1", -p, "2", -a, "off"]
    wake: [./pulse-wakeup, left]
    max_baud: 3000000
    flash: [./flash-lc29h, --port, "{device}", "{image}"]
    reset: [./pulse-reset, left]
    corrections: { from: "ntrip://caster.example:2101/ROOF", user: qa, password_env: NTRIP_PASSWORD }

  - name: right
    usb: { id: "1a86:7523", position: "1-1.3" }
    # On this board they drive the reset and boot pins.
    dtr: false
    rts: false
    stimulus:
      sky blocked: [./attenuator, "90"]
      sky open: [./attenuator, "0"]

  # The third port of an adapter that has all of them on one USB interface.
  - name: rack
    usb: { id: "110a:1410", position: "1-1.4", port: 2 }

  - name: chamber
    device: rfc2217://chamber.example:2001

  - name: shared
    labgrid: { place: gnss-1, coordinator: "labgrid.example:20408", power: true }

  - name: pooled
    labgrid: { tags: { board: lc29h }, coordinator: "labgrid.example:20408", power: true }
    wake: [./pulse-wakeup, "{place}"]
