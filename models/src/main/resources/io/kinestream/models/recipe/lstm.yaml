description: An LSTM over ten raw windows, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 10
scorer:
  type: lstm
