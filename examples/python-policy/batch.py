"""A policy of one's own: hold the vans until 30 orders wait, but never past 14:00."""

import lastmile


def batch(obs: lastmile.Observation, size: int = 30) -> list[lastmile.Trip]:
    if len(obs.orders) < size and obs.next <= 14 * 3600:
        return []
    return obs.route(obs.orders)


if __name__ == "__main__":
    lastmile.serve(batch)
