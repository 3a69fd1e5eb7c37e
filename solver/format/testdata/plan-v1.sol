Route #1: 1 2
Route #2: 3
# 1 "Café 7"
# 2 "007"
# 3 "=1+1"
# 4 "Piano"
Cost 18.72
