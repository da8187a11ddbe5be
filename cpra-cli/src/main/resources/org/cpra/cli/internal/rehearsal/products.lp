Minimize
 3 x - y + 2 n + [ 2 x^2 + 3 x * y + 4 y^2 - 9 z * w - 5 x * z + 7 y * w - 8 w * x - 3 n * z ] / 2
Subject To
 x + y + z + w + n = 6
 [ x * z - y * w ] + b >= 0.5
 [ z^2 + w^2 ] - 9 b <= 3
Bounds
 x free
 z <= 3
General
 n
Binary
 b
End
