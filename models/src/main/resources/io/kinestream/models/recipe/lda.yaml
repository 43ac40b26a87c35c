description: The default, with next-step intents from heuristic features, PCA and linear discriminant analysis
extends: default
intent_front_end:
  type: heuristic
intent_scorer:
  type: lda
