# Zhu et al. (2024), figure 11: 2 to 6 Gaussians a state, on everyone's cut segments, half for training.
# For your own pressure recordings, change data, label and channels, or give --data.
# His other two scenarios are the splits segments-within (figure 10) and segments-subject (figure 13).
data: ../locomode-demo/lab
label: phase
channels: [socket_*]
method: gmm-hmm
split: segments
folds: 2
set:
  mixtures: [2, 3, 4, 5, 6]
