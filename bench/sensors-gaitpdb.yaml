data: ../../shared/data/gaitpdb
folds: 3
set: { calibrate: false, steps: 800 }
sensors: each
