data: ../../shared/data/hipexo
folds: 3
seed: 1
set: { calibrate: false, steps: 800 }
sensors:
  left_hip: [hip_l, hip_vel_l]
  right_hip: [hip_r, hip_vel_r]
  gyroscope: [gyro_*]
  accelerometer: [acc_*]
