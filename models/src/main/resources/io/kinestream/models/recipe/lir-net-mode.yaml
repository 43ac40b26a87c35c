description: As lir-net, with the decoder's activity as a further input
extends: lir-net
intent_scorer:
  mode_specific: true
