# Sherratt (2022), figure 4-13: units against window length, on people left out, with one shank sensor.
data: ../locomode-demo/lab
channels: [shank_*]
method: lstm
split: subject
folds: 2
set:
  units: [4, 6, 8, 16, 32, 64]
  window_ms: [320, 640, 1280]
