# Shen et al. (2024), table 9: the network with and without its attention and its rule block.
# For ENABL3S, give --data with its folder.
data: ../locomode-demo/lab
method: lreal
split: windows
folds: 2
set:
  attention: [true, false]
  rule_block: [true, false]
