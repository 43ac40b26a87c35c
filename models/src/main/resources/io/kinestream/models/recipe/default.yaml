description: Features at several time scales, a small network over motion-unit states, HMM forward decoding
front_end:
  type: multiscale
scorer:
  type: network
decoder:
  type: forward
  emission_scale: 0.7
  habituation: 2
  window_weight: 0.45
transitions:
  type: belief
  threshold: 0.8
  dwell: 100ms
