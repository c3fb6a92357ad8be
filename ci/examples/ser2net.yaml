# /etc/ser2net.yaml for ser2net 4. Neither protocol has authentication: replace 127.0.0.1
# with the address of a trusted lab network, or reach the ports through an SSH tunnel.

# rfc2217://HOST:2001, on which the baud rate can be found and changed.
connection: &left
  accepter: telnet(rfc2217),tcp,127.0.0.1,2001
  connector: serialdev,/dev/serial/by-path/pci-0000:00:14.0-usb-0:1.2:1.0-port0,115200n81,local

# tcp://HOST:2002, fixed at the rate given here.
connection: &right
  accepter: tcp,127.0.0.1,2002
  connector: serialdev,/dev/serial/by-path/pci-0000:00:14.0-usb-0:1.3:1.0-port0,9600n81,local
