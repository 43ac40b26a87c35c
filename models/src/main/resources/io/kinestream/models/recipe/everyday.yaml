description: One accelerometer worn anywhere and any way up; the ready-made model of this name
channels: [acc_x, acc_y, acc_z]
rate_hz: 25
any_orientation: true
labels:
  sitting: still
  standing: still
  lying: still
  elevator_standing: still
  jogging: running
  turning: walking
  stairs: [stairs_up, stairs_down]
  cycling: other
  rowing: other
  jumping: other
  sit_to_stand: other
  stand_to_sit: other
  dribbling: other
  playing_catch: other
  eating*: [still, other]
  drinking: [still, other]
  typing: [still, other]
  writing: [still, other]
  brushing_teeth: other
  folding_clothes: other
  clapping: other
  phone_call: [still, other]
  hands_up: other
  bending: other
  sit_down_and_get_up: other
  lie_down_on_bed: other
  kicking_ball: null
  basketball: other
  stepper: null
  cross_trainer: other
  opening_door: null
  elevator_moving_around: null
front_end:
  type: invariant
  window: 2880ms
scorer:
  type: network
  hidden: [256, 128]
  rest: still
  start: []
  end: []
  epochs: 12
  epoch_windows: 150000
  balance: 0.8
  splice: 1
  splice_length: 10s
  unsteadiness: 0.08
  rotation_degrees: 0
  tempo_spread: 0.12
  unstretched: 0.15
  miscalibration: 0.03
  motion_spread: 0.2
  distortion: 0.1
  smoothing: 0.2
  noise: 0.005
  adapt_epochs: 30
  adapt_learning_rate: 0.0007
decoder:
  type: forward
  emission_scale: 1
  prior_weight: 1
  least_move: 0.02
  favoured: [still]
  favour: 5
transitions:
  type: belief
