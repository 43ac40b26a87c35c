description: The default, with next-step intents from heuristic features and linear support vector machines
extends: default
intent_front_end:
  type: heuristic
intent_scorer:
  type: svm
