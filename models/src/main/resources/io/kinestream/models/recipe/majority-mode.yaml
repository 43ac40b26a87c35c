description: The default, with what most often follows the decoder's activity as the intent
extends: majority
intent_scorer:
  mode_specific: true
