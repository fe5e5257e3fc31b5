data: ../../shared/data/gaitpdb
folds: 3
seed: 1
set: { calibrate: false, steps: 800 }
sensors: each
