"""The links g(z), through which the log z of a sum of fish enters a residual, and the stock-recruitment curves.

Each function gives its value with its first three derivatives in z. The equations are those of SAM (Nielsen and Berg
2014), and the curves are written with the parameters that frasam gives them.
"""

from math import exp, log, log1p, sqrt, tanh

from reportgen.models.state_space.derivatives import Derivatives
from reportgen.numerics.compiled import compiled

# Compiled code tells the links apart by number.
PLUS = 0  # g = z
MINUS = 1  # g = −z
POWER = 2  # g = −ln q − b·z
CURVE = 3  # g = −ln R(S), for this year's recruits
LAST_CURVE = 4  # g = φ·ln R(S), for last year's recruits
LAST_RECRUITS = 5  # g = −φ·z

# It does the same with the curves. A random walk has no curve, so its number is never read.
CONSTANT = 0
BEVERTON_HOLT = 1
RICKER = 2
SMOOTH_HOCKEY_STICK = 3
CURVES = {
    "constant": CONSTANT,
    "beverton_holt": BEVERTON_HOLT,
    "ricker": RICKER,
    "smooth_hockey_stick": SMOOTH_HOCKEY_STICK,
    "random_walk": CONSTANT,
}

# A POWER link reads ln q and ln b. The links of recruitment read ln a, ln b and the logit of φ.
LinkParameters = tuple[float, float, float]
PARAMETERS_OF_A_LINK = 3


@compiled
def evaluate_link(link: int, z: float, parameters: LinkParameters, curve: int, gamma: float) -> Derivatives:
    """Gives g(z) and its derivatives for the link with that number.

    PLUS is g = z, for the state that an equation predicts. MINUS is g = −z, for the fish that it is predicted from.
    """
    if link == PLUS:
        return Derivatives(z, 1.0, 0.0, 0.0)
    if link == MINUS:
        return Derivatives(-z, -1.0, 0.0, 0.0)
    if link == POWER:
        log_q, log_b, _ = parameters
        return power_link(z, log_q, log_b)

    log_a, log_b, logit_phi = parameters
    if link == LAST_RECRUITS:
        return last_recruits_link(z, logit_phi)
    predicted = log_recruits(curve, z, log_a, log_b, gamma)
    if link == CURVE:
        return curve_link(predicted)
    return last_curve_link(predicted, logit_phi)


@compiled
def power_link(z: float, log_q: float, log_b: float) -> Derivatives:
    """Gives g = −ln q − b·z, which takes the prediction q·X^b from an observation, where z = ln X."""
    b = exp(log_b) if log_b else 1.0  # Most observations have b = 1, and exp is slow.
    return Derivatives(-log_q - b * z, -b, 0.0, 0.0)


@compiled
def curve_link(predicted: Derivatives) -> Derivatives:
    """Gives g = −ln R(S), which takes the curve's prediction from this year's recruits."""
    return Derivatives(-predicted.value, -predicted.first, -predicted.second, -predicted.third)


@compiled
def last_recruits_link(z: float, logit_phi: float) -> Derivatives:
    """Gives g = −φ·z, where z is the log of last year's recruits and φ = tanh(logit/2) is the autocorrelation."""
    phi = tanh(logit_phi / 2)
    return Derivatives(-phi * z, -phi, 0.0, 0.0)


@compiled
def last_curve_link(predicted: Derivatives, logit_phi: float) -> Derivatives:
    """Gives g = φ·ln R(S) for last year's recruits. With `last_recruits_link` it takes away φ times their residual."""
    phi = tanh(logit_phi / 2)
    return Derivatives(phi * predicted.value, phi * predicted.first, phi * predicted.second, phi * predicted.third)


@compiled
def log_recruits(curve: int, log_ssb: float, log_a: float, log_b: float, gamma: float) -> Derivatives:
    """Gives ln R and its derivatives in ln S, for the curve with that number. The constant curve is R = a."""
    if curve == CONSTANT:
        return Derivatives(log_a, 0.0, 0.0, 0.0)
    if curve == BEVERTON_HOLT:
        return log_beverton_holt(log_ssb, log_a, log_b)
    if curve == RICKER:
        return log_ricker(log_ssb, log_a, log_b)
    return log_smooth_hockey_stick(log_ssb, log_a, log_b, gamma)


@compiled
def log_beverton_holt(log_ssb: float, log_a: float, log_b: float) -> Derivatives:
    """Gives the log of R = a·S/(1 + b·S).

    Its slope in ln S is 1 − s, where the saturation s = b·S/(1 + b·S) itself has the slope s·(1 − s).
    """
    crowding = exp(log_b + log_ssb)
    saturation = crowding / (1 + crowding)
    value = log_a + log_ssb - log1p(crowding)
    first = 1 - saturation
    second = -saturation * (1 - saturation)
    third = second * (1 - 2 * saturation)
    return Derivatives(value, first, second, third)


@compiled
def log_ricker(log_ssb: float, log_a: float, log_b: float) -> Derivatives:
    """Gives the log of R = a·S·exp(−b·S). The crowding b·S is its own derivative in ln S."""
    crowding = exp(log_b + log_ssb)
    return Derivatives(log_a + log_ssb - crowding, 1 - crowding, -crowding, -crowding)


@compiled
def log_smooth_hockey_stick(log_ssb: float, log_a: float, log_b: float, gamma: float) -> Derivatives:
    """Gives the log of R = a·y/2, where the height y is S + √(b² + γ²/4) − √((S − b)² + γ²/4).

    The curve bends at S = b, and γ is the width of the bend. This is frasam's `Mesnil`.
    """
    ssb = exp(log_ssb)
    b = exp(log_b)
    rounding = gamma**2 / 4
    root = sqrt((ssb - b) ** 2 + rounding)
    # In this form of y, no two nearly equal roots are subtracted when S is small.
    height = ssb * (1 + (2 * b - ssb) / (sqrt(b**2 + rounding) + root))

    # These are S·dy/dS, S²·d²y/dS² and S³·d³y/dS³.
    height_first = ssb * (1 - (ssb - b) / root)
    height_second = -(ssb**2) * rounding / root**3
    height_third = 3 * ssb**3 * rounding * (ssb - b) / root**5

    # The chain rule turns them into the derivatives of ln y in ln S.
    first = height_first / height
    second = (height_first + height_second) / height - first**2
    third = (height_first + 3 * height_second + height_third) / height - 3 * first * second - first**3
    return Derivatives(log_a + log(height / 2), first, second, third)
