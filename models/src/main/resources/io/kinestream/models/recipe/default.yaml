description: Features at several time scales, a small network over motion-unit states, HMM forward decoding
front_end:
  type: multiscale
scorer:
  type: network
  splice: 0.3
  sensor_loss: 0.25
  miscalibration: 0.03
  unstretched: 0.25
decoder:
  type: forward
  emission_scale: 0.7
  habituation: 2
  window_weight: 0.45
  least_move: 0.00001
transitions:
  type: belief
  threshold: 0.8
  dwell: 100ms
