"""A Gymnasium environment whose action is which orders go now. It needs the package `gymnasium`."""

import warnings
from typing import Any, TypeAlias

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from lastmile._engine import Engine
from lastmile._errors import Error, InputError
from lastmile._observation import Observation
from lastmile._records import Order
from lastmile._settings import Scenario, Settings

Arrays: TypeAlias = dict[str, NDArray[Any]]

# The columns of "orders". Times are hours from now.
FEATURES = ("x", "y", "parcels", "placed", "earliest", "latest", "days_left")

HOUR = 3600
LONGEST = 24.0  # hours; a later time, or none, is shown as this
LARGEST = 1e9


class DispatchEnv(gymnasium.Env[Arrays, ArrayLike]):
    """An episode is a unit of work: a day, or a replication where days pass something on. A step is a decision.

    The action has a 1 for each row of "orders" that goes now. Urgent orders go whatever it says. The optimiser routes
    them, and the reward is minus what the ledger books until the next decision. The arguments are those of
    `lastmile.run`, and must leave one cell. `max_orders` is the number of rows.
    """

    def __init__(
        self,
        scenario: Scenario = "waves",
        *,
        set: Settings | None = None,
        orders: Any = None,  # noqa: ANN401
        max_orders: int | None = None,
    ) -> None:
        if max_orders is not None and max_orders < 1:
            raise InputError(f"max_orders is {max_orders}; it must be 1 or more")
        self._engine = Engine(scenario, set, orders)
        self.max_orders: int = max_orders or self._engine.world["most_orders"] * 3 // 2 + 10
        self.observation: Observation | None = None  # the whole of the present one, for features of your own
        self._urgent: list[Order] = []
        self._spent = 0.0
        self.action_space = spaces.MultiBinary(self.max_orders)
        self.observation_space = spaces.Dict(  # type: ignore[assignment]
            clock=spaces.Box(0, LARGEST, (2,)),  # the day, and the hour
            orders=spaces.Box(-LARGEST, LARGEST, (self.max_orders, len(FEATURES))),
            waiting=spaces.MultiBinary(self.max_orders),  # which rows hold an order
            urgent=spaces.MultiBinary(self.max_orders),
        )

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Arrays, dict[str, Any]]:
        """Draws a replication and a day. The options "replication" and "day" choose them, as a run numbers them."""
        super().reset(seed=seed)
        episode = {
            "replication": int(self.np_random.integers(1, 2**31)),
            "day": int(self.np_random.integers(1, self._engine.world["days"], endpoint=True)),
        }
        for key, value in (options or {}).items():
            if key not in episode or not isinstance(value, int | np.integer):
                raise InputError(f"the option {key!r} is {value!r}; give whole numbers for 'replication' and 'day'")
            episode[key] = int(value)
        if self.observation is not None:
            self.observation._close()
            self.observation = None
            self._engine.request("error", message="the episode was left")
        self._engine.request("episode", **episode)
        self._spent = 0.0
        self._advance("ready")
        return self._arrays(), episode

    def step(self, action: ArrayLike) -> tuple[Arrays, float, bool, bool, dict[str, Any]]:
        """At an episode's end, the info has its "cost" and "km", and the parcels "served" and "unserved"."""
        obs = self.observation
        if obs is None:
            raise gymnasium.error.ResetNeeded("there is no episode under way; call reset")
        chosen = np.asarray(action)
        if chosen.shape != (self.max_orders,) or not np.isin(chosen, (0, 1)).all():
            raise InputError(f"the action must be {self.max_orders} zeros and ones, one for each row of the orders")
        urgent = {order.id for order in self._urgent}
        going = [o for i, o in enumerate(obs.orders) if i >= self.max_orders or chosen[i] or o.id in urgent]
        trips = obs.route(going)
        obs._close()
        before = self._spent
        outcome = self._advance("commit", trips=trips)
        return self._arrays(), before - self._spent, self.observation is None, False, outcome

    def close(self) -> None:
        self.observation = None
        self._engine.close()

    def _advance(self, kind: str, **fields: object) -> dict[str, Any]:
        """Answers the engine, and takes in its next decision. If there is none, it returns the outcome."""
        message = self._engine.request(kind, **fields)
        if message["type"] == "end":
            self.observation = None
            if message["error"]:
                raise (InputError if message["bad_input"] else Error)(message["error"])
            self._spent = message["outcome"]["cost"]
            return dict(message["outcome"])
        self.observation = Observation(self._engine, message["observation"], self.observation)
        self._urgent = self.observation.urgent()
        self._spent = message["spent"]
        return {}

    def _arrays(self) -> Arrays:
        clock = np.zeros(2, np.float32)
        orders = np.zeros((self.max_orders, len(FEATURES)), np.float32)
        waiting = np.zeros(self.max_orders, np.int8)
        urgent = np.zeros(self.max_orders, np.int8)
        if obs := self.observation:
            if len(obs.orders) > self.max_orders:
                warnings.warn("more orders wait than max_orders, so the newest go at once; increase it", stacklevel=3)
            clock[:] = obs.day, obs.now / HOUR
            urgent_ids = {order.id for order in self._urgent}
            for i, order in enumerate(obs.orders[: self.max_orders]):
                orders[i] = features(order, obs)
                waiting[i] = 1
                urgent[i] = order.id in urgent_ids
        return {"clock": clock, "orders": np.nan_to_num(orders), "waiting": waiting, "urgent": urgent}


def features(order: Order, obs: Observation) -> tuple[float, ...]:
    waited = (obs.day - order.day) * 24 * HOUR
    now = obs.now + waited if order.dated else obs.now  # on the clock of its window
    window = (min((time - now) / HOUR, LONGEST) for time in (order.earliest, order.latest))
    placed = (order.placed - waited - obs.now) / HOUR
    return order.place.x, order.place.y, order.parcels, placed, *window, order.due - obs.day


gymnasium.register("lastmile/Dispatch-v0", entry_point="lastmile.gym:DispatchEnv")
