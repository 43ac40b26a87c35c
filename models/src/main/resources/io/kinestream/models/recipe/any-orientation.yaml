description: The default, trained with every sensor turned at random, so that it may be worn any way up
extends: default
any_orientation: true
scorer:
  rotation_degrees: 180
  hidden: [192, 96]
  epochs: 70
  # With no known up, a posture shows only in how the wearer got into it, so the order must stay.
  splice: 0
  sensor_loss: 0
  miscalibration: 0
decoder:
  least_move: 0
