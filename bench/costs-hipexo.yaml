costs: {stair_down as level: 5}
