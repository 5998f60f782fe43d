extends: model-1.yaml
name: 'Porch model 2: M of 0.3 at age 1 (simulated data)'
parameters:
  juvenileM: 0.3
