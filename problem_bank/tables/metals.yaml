format: 1
source: Typical textbook values near 300 K.
columns: {k: W/(m*K)}
rows:
  copper:          {k: 401}
  aluminium:       {k: 237}
  duralumin:       {k: 177}
  brass:           {k: 110}
  nickel:          {k: 91}
  carbon steel:    {k: 60.5}
  bronze:          {k: 52}
  stainless steel: {k: 15}
