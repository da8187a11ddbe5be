max
[2x^2+2y^2]/2
st
[x*y]>=2
2x+y<=5
end
