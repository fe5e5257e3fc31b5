# Khan et al., table 2: three classifiers on the knee's angle and load, with one vector of features for each cut segment.
data: ../locomode-demo/lab
label: phase
channels: [knee_angle, load]
method: [lda, svm, tree]
split: segments
folds: 5
