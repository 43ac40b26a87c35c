description: Features at several time scales, a small network over motion-unit states, HMM forward decoding
front_end:
  type: multiscale
scorer:
  type: network
decoder:
  type: forward
  emission_scale: 0.6
transitions:
  type: belief
