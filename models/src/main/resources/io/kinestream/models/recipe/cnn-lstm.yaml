description: A convolution on each of ten raw windows and an LSTM over them, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 10
scorer:
  type: cnn-lstm
  pooling: padded
  balance: repeat
  remounted_copies: 4
  remounting_degrees: 15
  max_examples: 6400
  epochs: 20
  patience: 20
