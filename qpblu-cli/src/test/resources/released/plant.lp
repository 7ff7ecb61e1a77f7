\Problem name: plant
Maximize
 obj: + 3.5 bread - 1 cake + 1 inflow + [ - 2 bread ^2 + 1 bread * cake - 6 cake ^2 - 2 inflow ^2
   ] / 2 + 7
Subject To
 RHS: + 2 bread + 1.25 cake <= 10
 mix: -1 <= + 1 bread - 1 cake <= 1.5
 waste: + 1 bread + 1 inflow >= -1e30
Bounds
 0 <= bread <= 4
 cake free
 -2 <= inflow <= 0.25
End
