# Shen et al. (2024), table 9: the network with and without its attention and its rule block.
# For ENABL3S, give --data with its folder, and --label transition for the paper's own transitions.
data: ../locomode-demo/lab
method: lreal
split: windows
folds: 2
scores: [transitions.mode_accuracy, transitions.kind_accuracy]  # The table's two columns.
set:
  attention: [true, false]
  rule_block: [true, false]
