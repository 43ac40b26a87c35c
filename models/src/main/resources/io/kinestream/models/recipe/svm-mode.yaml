description: As svm, with a classifier for each current activity and kind of gait event
extends: svm
intent_scorer:
  mode_specific: true
