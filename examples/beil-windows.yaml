# Beil et al., table II: accuracy and latency for windows of 100 to 600 ms, on five folds of everyone's shuffled windows.
data: ../locomode-demo/lab
method: window-hmm
split: windows
folds: 5
scores: [latency_ms]
set:
  window_ms: [100, 200, 300, 400, 500, 600]
