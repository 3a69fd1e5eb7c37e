Route #1: 2 3
Route #2: 5
Route #3: 4
# 2 "Mill"
# 3 "Forge"
# 4 "Dairy"
# 5 "School"
# 6 "Farm"
Cost 124.09
