description: The default, with the coming step from a second network of its kind, the decoder's belief and the context
extends: default
intent_front_end:
  type: combined
  window: 1s
  blocks: 16
intent_scorer:
  type: network
  hidden: [192, 64]
  dropout: 0.2
  miscalibration: 0.03
  distortion: 0.05
  motion_spread: 0.1
