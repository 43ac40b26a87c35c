description: The default, trained with every sensor turned at random, so that it may be worn any way up
extends: default
any_orientation: true
scorer:
  rotation_degrees: 180
