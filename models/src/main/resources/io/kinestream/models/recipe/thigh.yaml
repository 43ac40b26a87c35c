description: As everyday for a trouser pocket or the thigh, and tells sitting from standing
extends: everyday
labels:
  sitting: sitting
  lying: sitting
  standing: standing
  elevator_standing: standing
  still: [sitting, standing]
  eating*: [sitting, standing, other]
  drinking: [sitting, standing, other]
  typing: [sitting, standing, other]
  writing: [sitting, standing, other]
  phone_call: [sitting, standing, other]
front_end:
  gravity: true
scorer:
  rest: [sitting, standing]
decoder:
  type: posture
  prior_weight: 1
  least_move: 0.02
  favoured: [sitting, standing]
  favour: 5
