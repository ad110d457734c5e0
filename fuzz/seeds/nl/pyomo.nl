g3 1 1 0	# problem unknown
 7 3 1 1 1 	# vars, constraints, objectives, ranges, eqns
 2 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 3 2 2 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 1 0 0 1 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 11 5 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 1 0 0 0 0	# common exprs: b,c,o,c1,o1
S0 3 sosno
3 -1
4 -1
5 -1
S0 3 ref
3 1
4 2
5 3
V7 0 0
o0
o44
o2
n0.3333333333333333
v0
o5
v1
n2
C0
o0
v7
o15
v1
C1
o2
v0
v2
C2
n0
O0 0
o0
v7
o35
o23
v0
n2
v1
n1
x1
0 1
r
1 6.5
0 1 8
4 2
b
0 0 4
0 -3 3
0 0 5
0 0 2
0 0 2
0 0 2
0 0 1
k6
3
5
6
7
8
9
J0 2
0 0
1 0
J1 6
0 0
2 0
3 1
4 1
5 1
6 1
J2 3
0 1
1 0.1
6 -1
G0 5
0 0
1 0
2 -1
3 -1
5 -1
