description: Nine statistics of three consecutive windows and one hidden layer (Mohamed and Martinez-Hernandez 2023)
front_end:
  type: statistics
scorer:
  type: light-ann
  balance: repeat
  remounted_copies: 4
  remounting_degrees: 15
decoder:
  type: instant
  prior_correction: 1
transitions:
  type: belief
