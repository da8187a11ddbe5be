Minimize
 - x - 3 y + [ 2 x^2 + 2 x * y + 4 y^2 ] / 2
Subject To
 x + 2 y <= 1
 x - y >= -4
Bounds
 y free
End
