"""Other names by which people know the built-in algorithms and problems."""

ALGORITHM_ALIASES = {"NSGA2": "NSGA-II", "DNSGA2": "DNSGA-II", "KTDMOEA-2": "KTDMOEA"}
PROBLEM_ALIASES = {f"DTLZ{i}": f"F{i}" for i in range(1, 5)} | {
    "WFG8-matched": "WFG7-matched",
    "RE34": "Crashworthiness",
    "crash": "Crashworthiness",
    "RE41": "CarSideImpact",
    "car": "CarSideImpact",
    "RE61": "WaterResources",
    "water": "WaterResources",
    "water resource planning": "WaterResources",
}
