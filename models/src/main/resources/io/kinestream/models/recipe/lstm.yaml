description: An LSTM over ten raw windows, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 10
scorer:
  type: lstm
  balance: repeat
  remounted_copies: 4
  remounting_degrees: 15
  max_examples: 6400
  epochs: 20
  patience: 20
