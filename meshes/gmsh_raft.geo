// A synthetic raft with a rounded end, a lift pit and a thicker core. Lengths in m.
// Mesh it with: gmsh -2 gmsh_raft.geo
size = 0.7;

Point(1) = {0, 0, 0, size};
Point(2) = {18, 0, 0, size};
Point(3) = {18, 6, 0, size}; // the centre of the rounded end
Point(4) = {24, 6, 0, size};
Point(5) = {18, 12, 0, size};
Point(6) = {0, 12, 0, size};
Line(1) = {1, 2};
Circle(2) = {2, 3, 4};
Circle(3) = {4, 3, 5};
Line(4) = {5, 6};
Line(5) = {6, 1};

// The core, and the pit inside it
Point(11) = {6, 3.5, 0, size};
Point(12) = {12, 3.5, 0, size};
Point(13) = {12, 8.5, 0, size};
Point(14) = {6, 8.5, 0, size};
Point(21) = {8, 5, 0, size};
Point(22) = {10, 5, 0, size};
Point(23) = {10, 7, 0, size};
Point(24) = {8, 7, 0, size};
For i In {1:4}
  Line(10 + i) = {10 + i, 11 + i % 4};
  Line(20 + i) = {20 + i, 21 + i % 4};
EndFor

Curve Loop(1) = {1:5};
Curve Loop(2) = {11:14};
Curve Loop(3) = {21:24};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2, 3};
Recombine Surface{2};

// Columns are embedded, so that each is a node
Point(31) = {2.5, 2.5, 0, size / 2};
Point(32) = {2.5, 9.5, 0, size / 2};
Point(33) = {16, 2.5, 0, size / 2};
Point(34) = {16, 9.5, 0, size / 2};
Point(35) = {21, 6, 0, size / 2};
Point{31:35} In Surface{1};

Physical Surface("slab") = {1};
Physical Surface("core") = {2};
Physical Curve("edge") = {1:5};
Physical Curve("core wall") = {11:14};
Physical Point("columns") = {31:35};
