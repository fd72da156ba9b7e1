"""The paper's claims (`stated`), their `rules`, each rule's data (`judging`), and the verdicts (`collecting`)."""
