// The source of the .msh files here, each from Gmsh 4.8 with the options in its name, for example:
//   gmsh -2 slab.geo -format msh22 -bin -o slab_22_bin.msh
// A 4 x 2 slab: triangles on the left, quadrilaterals (clockwise) on the right.
DefineConstant[groups = 1];
Point(1) = {0, 0, 0, 1}; Point(2) = {2, 0, 0, 1}; Point(3) = {4, 0, 0, 1};
Point(4) = {4, 2, 0, 1}; Point(5) = {2, 2, 0, 1}; Point(6) = {0, 2, 0, 1};
Point(7) = {0.9, 1.1, 0, 1};
Point(8) = {9, 9, 0, 1};
For i In {1:6}
  Line(i) = {i, 1 + i % 6};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Transfinite Curve{2, 3, 4, 7} = 3; Transfinite Surface{2}; Recombine Surface{2};
Point{7} In Surface{1};
If (groups)
  Physical Surface("slab", 1) = {1, 2};
  Physical Surface("thick part", 2) = {2};
  Physical Surface(9) = {2};
  Physical Curve("wall", 1) = {7};
  Physical Curve("south", 2) = {1, 2};
  Physical Point("column", 1) = {7};
  Physical Point("stray", 2) = {8};
EndIf
