description: As lda, with a classifier for each current activity and kind of gait event
extends: lda
intent_scorer:
  mode_specific: true
