// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.37;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Deposit, NATIVE_COIN} from "./Deposit.sol";

/// @title Moves money into and out of one escrow wallet
/// @notice The Teller makes two promises:
///  1. Money at a deposit address can reach the escrow wallet and nowhere else, and needs no key or gas of its own.
///  2. A payout id pays at most once, however often its transaction is signed, replaced or sent.
/// It has no owner, cannot be upgraded and never holds funds. It has had no outside audit.
/// @dev There is no re-entrancy lock, because every record is written before the call that it describes. A token that
/// calls back is one more stranger calling `sweep`, and can falsify only the counters kept under its own address.
contract Teller {
    /// @notice One token to collect from one deposit address. Token zero is the native coin.
    struct Sweep {
        bytes32 salt;
        address token;
    }

    /// @notice One transfer out of the escrow wallet, good up to and including the second `deadline`.
    struct Payout {
        bytes32 id;
        address token;
        address recipient;
        uint256 amount;
        uint256 deadline;
    }

    enum Outcome {
        Unused,
        Paid,
        Voided
    }

    /// @notice What became of a payout id, and the timestamp of the block that decided it. Written once.
    struct Use {
        Outcome outcome;
        uint64 at;
    }

    /// @dev The most gas that one sweep inside `pay` may burn: several times what a first sweep needs. Should a chain
    /// ever charge more than this, `sweep` itself has no limit.
    uint256 private constant SWEEP_GAS_LIMIT = 1_000_000;

    /// @dev What `pay` must hold for a sweep to be given all of that. A call keeps back 1/64 of the gas (EIP-150), and
    /// the rest of the margin covers making the call.
    uint256 private constant GAS_FOR_A_FAIR_SWEEP = SWEEP_GAS_LIMIT + SWEEP_GAS_LIMIT / 32;

    /// @notice The wallet that receives every sweep, funds every payout, and alone may pay or void.
    address public immutable escrow;

    /// @notice The `Deposit` that every deposit address is a proxy of.
    address public immutable implementation;

    mapping(bytes32 id => Use) private _uses;
    mapping(bytes32 salt => mapping(address token => uint256 total)) private _swept;

    /// @notice Follows the token's own logs for this transfer. Some tokens log an Approval after their Transfer.
    event Paid(bytes32 indexed id, address indexed token, address indexed recipient, uint256 amount);

    /// @notice A payout was left out because its id was already used or its deadline had passed.
    event Skipped(bytes32 indexed id);

    event Voided(bytes32 indexed id);

    /// @notice Follows the token's own logs for this transfer. Anyone can cause one for a token of their own making,
    /// so it means something only for a token that the reader trusts.
    event Swept(bytes32 indexed salt, address indexed token, uint256 amount);

    /// @notice A sweep inside `pay` reverted, and its money stays at the deposit address.
    event SweepFailed(bytes32 indexed salt, address indexed token);

    error ZeroEscrow();
    error NotEscrow(address caller);
    error TooLittleGasToSweep();

    modifier onlyEscrow() {
        if (msg.sender != escrow) revert NotEscrow(msg.sender);
        _;
    }

    /// @dev The implementation is this contract's first creation, so its address, and with it every deposit address,
    /// follows from the Teller's address alone.
    constructor(address escrow_) {
        if (escrow_ == address(0)) revert ZeroEscrow();
        escrow = escrow_;
        implementation = address(new Deposit(escrow_));
    }

    /// @notice Empties deposit addresses into the escrow wallet. An empty one is skipped, and stays without code.
    /// @dev Open to anyone, since the caller has no say in where the money goes.
    function sweep(Sweep[] calldata sweeps) external {
        for (uint256 i = 0; i < sweeps.length; i++) {
            _sweep(sweeps[i].salt, sweeps[i].token);
        }
    }

    /// @notice Sweeps, then pays out of the escrow wallet, which must have approved the Teller for the amounts.
    /// A used or overdue id is skipped. A payout that the token refuses reverts the whole call, and spends no id.
    function pay(Sweep[] calldata sweeps, Payout[] calldata payouts) external onlyEscrow {
        for (uint256 i = 0; i < sweeps.length; i++) {
            _trySweep(sweeps[i]);
        }
        for (uint256 i = 0; i < payouts.length; i++) {
            _pay(payouts[i]);
        }
    }

    /// @notice Makes sure that these ids never pay. One that is already used keeps its outcome.
    function void(bytes32[] calldata ids) external onlyEscrow {
        for (uint256 i = 0; i < ids.length; i++) {
            if (_uses[ids[i]].outcome != Outcome.Unused) continue;
            _uses[ids[i]] = Use(Outcome.Voided, uint64(block.timestamp));
            emit Voided(ids[i]);
        }
    }

    /// @notice What became of each id. Unlike a missing log, `Unused` proves that an id has not paid.
    function uses(bytes32[] calldata ids) external view returns (Use[] memory found) {
        found = new Use[](ids.length);
        for (uint256 i = 0; i < ids.length; i++) {
            found[i] = _uses[ids[i]];
        }
    }

    /// @notice What each deposit address holds, and the total ever swept from it. Their sum is all that ever arrived,
    /// whoever swept and whenever.
    function deposits(address token, bytes32[] calldata salts)
        external
        view
        returns (uint256[] memory unswept, uint256[] memory swept)
    {
        unswept = new uint256[](salts.length);
        swept = new uint256[](salts.length);
        for (uint256 i = 0; i < salts.length; i++) {
            unswept[i] = _balance(token, depositAddress(salts[i]));
            swept[i] = _swept[salts[i]][token];
        }
    }

    /// @notice The address to be paid for `salt`. It can receive before it has code.
    function depositAddress(bytes32 salt) public view returns (address) {
        return Clones.predictDeterministicAddress(implementation, salt);
    }

    function _sweep(bytes32 salt, address token) private {
        address deposit = depositAddress(salt);
        uint256 amount = _balance(token, deposit);
        if (amount == 0) return;

        if (deposit.code.length == 0) Clones.cloneDeterministic(implementation, salt);
        _swept[salt][token] += amount;
        Deposit(payable(deposit)).forward(token, amount);
        emit Swept(salt, token, amount);
    }

    /// @dev An issuer can freeze a deposit address, and that must not hold up everyone else's payout. The Teller calls
    /// itself so that a failed sweep is undone whole, its counter included.
    function _trySweep(Sweep calldata wanted) private {
        Sweep[] memory one = new Sweep[](1);
        one[0] = wanted;
        uint256 gasBefore = gasleft();
        try this.sweep{gas: SWEEP_GAS_LIMIT}(one) {}
        catch {
            // A wallet picks the least gas at which the transaction succeeds. If a sweep that merely ran out of gas
            // were forgiven, that would be an amount at which it does not happen.
            if (gasBefore < GAS_FOR_A_FAIR_SWEEP) revert TooLittleGasToSweep();
            emit SweepFailed(wanted.salt, wanted.token);
        }
    }

    function _pay(Payout calldata payout) private {
        if (_uses[payout.id].outcome != Outcome.Unused || block.timestamp > payout.deadline) {
            emit Skipped(payout.id);
            return;
        }
        _uses[payout.id] = Use(Outcome.Paid, uint64(block.timestamp));
        SafeERC20.safeTransferFrom(IERC20(payout.token), escrow, payout.recipient, payout.amount);
        emit Paid(payout.id, payout.token, payout.recipient, payout.amount);
    }

    function _balance(address token, address holder) private view returns (uint256) {
        return token == NATIVE_COIN ? holder.balance : IERC20(token).balanceOf(holder);
    }
}
