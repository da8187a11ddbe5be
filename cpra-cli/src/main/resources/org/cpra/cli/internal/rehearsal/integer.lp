Maximize
 23 a + 31 b + 29 c + 44 d + 53 e + 38 f + 7 n - 2 u - 3 v
Subject To
 21 a + 30 b + 27 c + 41 d + 52 e + 37 f + 9 n <= 117
 34 a + 17 b + 45 c + 12 d + 29 e + 50 f + 4 n - u <= 83
 u - 40 a <= 0
 v + u - 3 n = 1
Bounds
 n <= 20
General
 n
Binary
 a b c d e f
End
