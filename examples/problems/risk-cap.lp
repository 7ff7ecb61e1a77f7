\ Divide a budget among four assets for the largest expected return,
\ with a standard deviation of at most 10 percent.
Maximize
 return: 0.03 bonds + 0.05 property + 0.07 home + 0.09 abroad
Subject To
 budget: bonds + property + home + abroad = 1
 risk: [ 0.0025 bonds^2 + 0.0144 property^2 + 0.0256 home^2 + 0.04 abroad^2
       + 0.0024 bonds * property + 0.0154 property * home + 0.0384 home * abroad ] <= 0.01
Bounds
 property <= 0.3
End
