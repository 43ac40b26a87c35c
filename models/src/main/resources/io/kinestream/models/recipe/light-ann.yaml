description: Nine statistics of three consecutive windows and one hidden layer (Mohamed and Martinez-Hernandez 2023)
front_end:
  type: statistics
scorer:
  type: light-ann
decoder:
  type: instant
transitions:
  type: belief
