description: The default, with the most frequent activity as every intent; a floor for the other intent recipes
extends: default
intent_front_end:
  type: heuristic
intent_scorer:
  type: majority
