"""Every kind of rule, by the id under which a rule set names it."""

from rules.checks.adopted import Adopted
from rules.checks.audit import Audit
from rules.checks.conclusion import Conclusion
from rules.checks.digits import Digits
from rules.checks.higher_certificate import HigherCertificate
from rules.checks.pair import Pair
from rules.checks.peers import Peers
from rules.checks.plausibility import Plausibility
from rules.checks.ratio import Ratio
from rules.checks.repeatability import Repeatability
from rules.checks.stability import Stability
from rules.checks.stated_result import StatedResult
from rules.checks.transfer import Transfer
from rules.checks.verification import Verification
from rules.rule import Rule

RULE_TYPES: dict[str, type[Rule]] = {
    "catalogue": Adopted,
    "audit": Audit,
    "stated-result": StatedResult,
    "plausibility": Plausibility,
    "digits": Digits,
    "repeatability": Repeatability,
    "stability": Stability,
    "verification": Verification,
    "verification.transfer": Transfer,
    "verification.peers": Peers,
    "verification.pair": Pair,
    "verification.higher_certificate": HigherCertificate,
    "ratio": Ratio,
    "conclusion": Conclusion,
}
