# Which sensors does the default method need, for people it has not seen?
data: ../locomode-demo/lab
folds: 2
set:
  calibrate: false  # The confidence plays no part in accuracy, so this only saves time.
sensors:
  thigh: [thigh_*]
  shank: [shank_*]
  knee: [knee_angle, load]
  socket: [socket_*]
