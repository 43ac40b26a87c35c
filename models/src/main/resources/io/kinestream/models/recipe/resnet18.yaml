description: As lir-net, with ResNet18 from random weights in its place; it trains many times as long
extends: lir-net
intent_scorer:
  type: resnet18
  augment: true
  decay: true
  held_out: 0
  epochs: 24
