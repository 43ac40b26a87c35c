description: A convolution on each of ten raw windows and an LSTM over them, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 10
scorer:
  type: cnn-lstm
  max_examples: 2500
  epochs: 12
