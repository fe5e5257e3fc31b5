# Beil et al., table II: windows of 100 to 600 ms, five folds of everyone's shuffled windows.
data: ../locomode-demo/lab
method: window-hmm
split: windows
folds: 5
set:
  window_ms: [100, 200, 300, 400, 500, 600]
