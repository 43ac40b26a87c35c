description: A convolution and two dense layers on one raw window, a rival of light-ann
extends: light-ann
front_end:
  type: raw
  windows: 1
scorer:
  type: cnn
