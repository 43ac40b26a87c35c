description: As lir-net, with the paper's layer sizes and training settings; it trains for hours
extends: lir-net
intent_scorer:
  kernels: [128, 256]
  hidden: 2000
  learning_rate: 0.00001
  epochs: 200
  transitional_weight: 1
  augment: false
  decay: false
  held_out: 0.15
