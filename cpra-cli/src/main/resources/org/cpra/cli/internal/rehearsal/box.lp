Minimize
 x - 2 y + z + [ 4 x * y - 6 y * z + 5 x * z + 7 z * w - 3 w * x + 8 y * w - x^2 ] / 2
Subject To
 x + y + z + w <= 2.5
Bounds
 x <= 1
 y <= 1
 z <= 1
 w <= 1
End
