format: 1
source: Typical values for pipe insulation at a mean temperature near 400 K.
columns: {k: W/(m*K)}
rows:
  mineral wool:     {k: 0.046}
  glass wool:       {k: 0.05}
  calcium silicate: {k: 0.063}
  cellular glass:   {k: 0.07}
