extends: model-1.yaml
name: 'Porch model 3: without the handline indices (simulated data)'
fleets:
  handline_east: { observations: { index: { weight: 0 } } }
  handline_west: { observations: { index: { weight: 0 } } }
