description: The default, with next-step intents from mel spectrograms and a narrow LIR-Net (Lee et al. 2020)
extends: default
intent_front_end:
  type: spectrogram
intent_scorer:
  type: lir-net
  min_pooled: 2
  augment: true
  decay: true
  held_out: 0
  epochs: 24
