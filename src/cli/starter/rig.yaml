version: 1
slots:
  - name: bench
    device: /dev/ttyUSB0 # `gnss-hil probe` lists the ports
