# Sherratt (2022), chapter 5: seconds of the wearer's data against the amount of other people's.
data: ../locomode-demo/lab
channels: [shank_*]
method: lstm
split: subject
folds: 2
personalize:
  strategy: [general, finetune, supplement, own]
  seconds: [10, 25]
  source_seconds: [100, 400]
